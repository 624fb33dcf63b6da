% library(ugraphs). A graph is an ordered list of Vertex-Neighbours, and Neighbours is an ordered set.

% What these do with a term that is no such graph is left to the real system. A neighbour need not be a vertex.
graph_(Graph) :-
    (   ground(Graph), zip_(Graph, Vertices, Sets), is_ordset(Vertices), \+ ( member(Set, Sets), \+ is_ordset(Set) )
    ->  true
    ;   '$unusual'
    ).

vertex_set_(Vertices, Set) :- ( ground(Vertices), is_list(Vertices) -> sort(Vertices, Set) ; '$unusual' ).

% The graph of the edges, with only those vertices at which one starts.
by_source_(Edges, Graph) :- paired_(Edges), vertex_set_(Edges, Set), groups_(Set, Graph).

isolated_([], []).
isolated_([Vertex|Vertices], [Vertex-[]|Graph]) :- isolated_(Vertices, Graph).

vertices(Graph, Vertices) :- paired_(Graph), zip_(Graph, Own, _), Vertices = Own.

edges(Graph, Edges) :- paired_(Graph), all_edges_(Graph, Own), Edges = Own.

all_edges_([], []).
all_edges_([Vertex-Neighbours|Graph], Edges) :-
    listed_(Neighbours),
    edges_from_(Neighbours, Vertex, Edges, Rest),
    all_edges_(Graph, Rest).

edges_from_([], _, Rest, Rest).
edges_from_([To|Neighbours], From, [From-To|Edges], Rest) :- edges_from_(Neighbours, From, Edges, Rest).

neighbours(Vertex, Graph, Neighbours) :-
    (   Graph == []
    ->  fail
    ;   nonvar(Graph), Graph = [Entry|Rest], nonvar(Entry), Entry = Own-Found
    ->  ( Own == Vertex -> ( Neighbours = Found -> true ; '$unusual' ) ; neighbours(Vertex, Rest, Neighbours) )
    ;   '$unusual'
    ).

neighbors(Vertex, Graph, Neighbours) :- neighbours(Vertex, Graph, Neighbours).

vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    by_source_(Edges, Sources),
    listed_(Vertices),
    zip_(Edges, _, Targets),
    append(Vertices, Targets, Others),
    vertex_set_(Others, Set),
    isolated_(Set, Isolated),
    graph_union_(Sources, Isolated, Own),
    Graph = Own.

ugraph_union(First, Second, Union) :- graph_(First), graph_(Second), graph_union_(First, Second, Own), Union = Own.

graph_union_(First, Second, Union) :- append(First, Second, Both), keysort(Both, Sorted), unite_entries_(Sorted, Union).

unite_entries_([], []).
unite_entries_([Vertex-Some|Entries], [Vertex-All|Graph]) :-
    (   Entries = [Vertex-Others|Rest]
    ->  ord_union(Some, Others, All)
    ;   All-Rest = Some-Entries
    ),
    unite_entries_(Rest, Graph).

% SWI-Prolog adds a vertex twice if it is given twice.
add_vertices(Graph, Vertices, Larger) :-
    vertex_set_(Vertices, Set),
    ( same_length(Vertices, Set) -> isolated_(Set, Isolated) ; '$unusual' ),
    ugraph_union(Graph, Isolated, Larger).

add_edges(Graph, Edges, Larger) :- vertices_edges_to_ugraph([], Edges, Added), ugraph_union(Graph, Added, Larger).

% SWI-Prolog may keep a vertex if another of those given is not in the graph.
del_vertices(Graph, Vertices, Smaller) :-
    graph_(Graph),
    vertex_set_(Vertices, Set),
    zip_(Graph, All, _),
    ( ord_merge_(Set, All, [_|_], [_|_], _) -> '$unusual' ; true ),
    without_vertices_(Graph, Set, Own),
    Smaller = Own.

without_vertices_([], _, []).
without_vertices_([Vertex-Neighbours|Graph], Unwanted, Smaller) :-
    (   memberchk(Vertex, Unwanted)
    ->  Smaller = Rest
    ;   ord_merge_(Neighbours, Unwanted, Kept, _, _),
        Smaller = [Vertex-Kept|Rest]
    ),
    without_vertices_(Graph, Unwanted, Rest).

del_edges(Graph, Edges, Smaller) :-
    graph_(Graph),
    by_source_(Edges, Unwanted),
    list_to_assoc(Unwanted, Index),
    without_edges_(Graph, Index, Own),
    Smaller = Own.

without_edges_([], _, []).
without_edges_([Vertex-Neighbours|Graph], Index, [Vertex-Kept|Smaller]) :-
    successors_(Index, Vertex, Unwanted),
    ord_merge_(Neighbours, Unwanted, Kept, _, _),
    without_edges_(Graph, Index, Smaller).

% An index is a graph as an assoc.
successors_(Index, Vertex, Neighbours) :- ( get_assoc(Vertex, Index, Found) -> Neighbours = Found ; Neighbours = [] ).

transpose_ugraph(Graph, Transposed) :-
    graph_(Graph),
    zip_(Graph, Vertices, _),
    all_edges_(Graph, Edges),
    transpose_pairs(Edges, Reversed),
    vertices_edges_to_ugraph(Vertices, Reversed, Transposed).

complement(Graph, Complement) :- graph_(Graph), zip_(Graph, Vertices, _), non_edges_(Graph, Vertices, Own), Complement = Own.

non_edges_([], _, []).
non_edges_([Vertex-Neighbours|Graph], Vertices, [Vertex-Strangers|Complement]) :-
    sort([Vertex|Neighbours], Known),
    ord_merge_(Vertices, Known, Strangers, _, _),
    non_edges_(Graph, Vertices, Complement).

compose(First, Second, Composed) :-
    graph_(Second),
    zip_(Second, Vertices, _),
    add_vertices(First, Vertices, Widened),
    list_to_assoc(Second, Index),
    second_steps_(Widened, Index, Own),
    Composed = Own.

second_steps_([], _, []).
second_steps_([Vertex-Neighbours|Graph], Index, [Vertex-Set|Composed]) :-
    all_successors_(Neighbours, Index, Reached),
    sort(Reached, Set),
    second_steps_(Graph, Index, Composed).

all_successors_([], _, []).
all_successors_([Vertex|Vertices], Index, Reached) :-
    successors_(Index, Vertex, Neighbours),
    append(Neighbours, Rest, Reached),
    all_successors_(Vertices, Index, Rest).

transitive_closure(Graph, Closure) :- graph_(Graph), list_to_assoc(Graph, Index), close_all_(Graph, Index, Own), Closure = Own.

close_all_([], _, []).
close_all_([Vertex-Neighbours|Graph], Index, [Vertex-Reached|Closure]) :-
    search_from_(Neighbours, Index, t, Reached),
    close_all_(Graph, Index, Closure).

% Fails if it comes to a neighbour that is no vertex.
reachable(Vertex, Graph, Vertices) :-
    graph_(Graph),
    list_to_assoc(Graph, Index),
    search_from_([Vertex], Index, t, Reached),
    zip_(Graph, All, _),
    ord_merge_(Reached, All, [], _, _),
    Vertices = Reached.

% Depth first. Seen is an assoc.
search_from_([], _, Seen, Reached) :- assoc_to_keys(Seen, Reached).
search_from_([Vertex|Stack], Index, Seen, Reached) :-
    (   get_assoc(Vertex, Seen, _)
    ->  search_from_(Stack, Index, Seen, Reached)
    ;   put_assoc(Vertex, Seen, seen, More),
        successors_(Index, Vertex, Neighbours),
        append(Neighbours, Stack, Pending),
        search_from_(Pending, Index, More, Reached)
    ).

connect_ugraph(Graph, Start, Connected) :-
    graph_(Graph),
    zip_(Graph, Vertices, _),
    ( Vertices = [First|_], number(First) -> Own is First - 1 ; Own = 0 ),
    Start = Own,
    ( Graph == [] -> Connected = [] ; Connected = [Start-Vertices|Graph] ).

% SWI-Prolog 9.0 keeps the vertices that are ready on a stack, and 9.2 in a queue. There is an answer where both agree.
top_sort(Graph, Sorted) :-
    transpose_ugraph(Graph, Transposed),
    same_length(Graph, Transposed),
    in_degrees_(Transposed, Pairs, Sources),
    list_to_assoc(Pairs, Degrees),
    list_to_assoc(Graph, Index),
    peel_(Sources, [], stack, Index, Degrees, ByStack),
    same_length(Graph, ByStack),
    peel_(Sources, [], queue, Index, Degrees, ByQueue),
    ( ByStack == ByQueue -> Sorted = ByStack ; '$stop'('the order of top_sort/2 depends on the version of SWI-Prolog') ).

in_degrees_([], [], []).
in_degrees_([Vertex-Predecessors|Graph], [Vertex-Degree|Pairs], Sources) :-
    length(Predecessors, Degree),
    ( Degree =:= 0 -> Sources = [Vertex|More] ; Sources = More ),
    in_degrees_(Graph, Pairs, More).

% Kahn's algorithm. Later is the back of the queue, reversed.
peel_([], Later, Discipline, Index, Degrees, Sorted) :-
    ( Later == [] -> Sorted = [] ; reverse(Later, Ready), peel_(Ready, [], Discipline, Index, Degrees, Sorted) ).
peel_([Vertex|Ready], Later, Discipline, Index, Degrees, [Vertex|Sorted]) :-
    get_assoc(Vertex, Index, Neighbours),
    (   Discipline == stack
    ->  release_(Neighbours, Degrees, Lowered, Ready, Next),
        peel_(Next, Later, Discipline, Index, Lowered, Sorted)
    ;   release_(Neighbours, Degrees, Lowered, Later, Next),
        peel_(Ready, Next, Discipline, Index, Lowered, Sorted)
    ).

% Takes an edge from each vertex, and pushes those that have none left.
release_([], Degrees, Degrees, Ready, Ready).
release_([Vertex|Vertices], Degrees, Lowered, Ready, AllReady) :-
    get_assoc(Vertex, Degrees, Old),
    New is Old - 1,
    put_assoc(Vertex, Degrees, New, Next),
    ( New =:= 0 -> More = [Vertex|Ready] ; More = Ready ),
    release_(Vertices, Next, Lowered, More, AllReady).
