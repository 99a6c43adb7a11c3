FROM python:3.11-slim-bookworm

# A generic CPU keeps the kernels that are compiled here valid on any host.
ENV PYTHONUNBUFFERED=1 \
    NUMBA_CPU_NAME=generic \
    WRENCHTIME_CACHE_DIR=/home/wrenchtime/kernels \
    WRENCHTIME_DATA_DIR=/data

WORKDIR /src
COPY pyproject.toml README.md LICENSE ./
COPY solver solver
COPY worker worker
COPY app app
RUN pip install --no-cache-dir . \
    && useradd --create-home --uid 10001 wrenchtime \
    && install -d -o wrenchtime /data

USER 10001
WORKDIR /home/wrenchtime
RUN python -c "import solver; solver.load_kernels()"

VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=20s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz', timeout=4)"]
ENTRYPOINT ["wrenchtime"]
CMD ["serve", "--host", "0.0.0.0"]
