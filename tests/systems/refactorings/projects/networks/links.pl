:- module(links, [link/3]).

link(road, ash, birch).
link(road, birch, cedar).
link(road, cedar, ash).
link(path, ash, birch).
link(path, ash, cedar).
link(path, birch, cedar).
link(river, ash, birch).
link(river, ash, cedar).
link(river, birch, elm).
link(river, cedar, elm).
