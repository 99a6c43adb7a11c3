from solver.kernels import jit


def test_an_unusable_cache_folder_gives_way_to_another(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("WRENCHTIME_CACHE_DIR", str(tmp_path / "file" / "cache"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert jit.cache_folder.__wrapped__().parent.name.startswith("wrenchtime-kernels")


def test_a_change_to_any_kernel_file_changes_the_cache_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("WRENCHTIME_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(jit, "__file__", str(tmp_path / "jit.py"))
    (tmp_path / "callee.py").write_text("old")
    before = jit.cache_folder.__wrapped__()
    (tmp_path / "callee.py").write_text("new")
    assert jit.cache_folder.__wrapped__() != before
