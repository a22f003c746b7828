"""Printed mathematics: text is cut into `tokens` and `statements`, whose sides the `grammar` turns into trees."""
