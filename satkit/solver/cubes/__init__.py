"""Cube and conquer: one formula on many workers, with one proof."""
