"""The two methods of Aquino, Chagas and Souza (2018), as baselines."""
