import io
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from oneexact_core.formats.graph_files import looks_like_graph, read_edges
from oneexact_core.formats.graphs import graph_columns
from oneexact_core.support.errors import InputError
from tests.core.formats.reading import arcs, file, graph, options, refusals_of_damage, source, without_line


def as_csv(edges):
    return file("source,target,a,b\n" + "".join(f"{u},{v},{a},{b}\n" for u, v, a, b in edges), "g.csv")


def as_dimacs(edges):
    body = "".join(f"a {u} {v} {a} {b}\nc between\n" for u, v, a, b in edges)
    return file(f"c made up\np sp 9 {len(edges)}\n{body}", "g.gr")


def as_tntp(edges):
    head = (
        f"<NUMBER OF NODES> 9\t\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> {len(edges)}\n<END OF METADATA>\n\n"
    )
    header = "~\tInit node \tTerm node \tCapacity \tLength (km)\tFree Flow Time \tToll\t;\n"
    body = "".join(f"\t{u}\t{v}\t900\t{a}\t{b}\t0\t;\n" for u, v, a, b in edges)
    return file(head + header + body, "g_net.tntp")


def graphml(body, edgedefault="directed", keys=""):
    keys += '<key id="d0" for="edge" attr.name="a"/><key id="d1" attr.name="b"><default>1</default></key>'
    start = '<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    return file(f'{start}{keys}\n<graph edgedefault="{edgedefault}">\n{body}</graph></graphml>', "g.graphml")


def as_graphml(edges):
    body = "".join(
        f'<edge source="{u}" target="{v}"><data key="d0">{a}</data><data key="d1">{b}</data></edge>\n'
        for u, v, a, b in edges
    )
    return graphml(body + "".join(f'<node id="{node}"/>\n' for node in range(1, 10)))


WRITERS = [as_csv, as_dimacs, as_tntp, as_graphml]
EDGES = [(1, 2, 5, "0.5"), (2, 3, 7, "1.250"), (3, 4, 0, "2")]
NODES = '<node id="s"/><node id="t"/>\n'


@pytest.mark.parametrize("write", WRITERS)
def test_a_written_graph_reads_back_the_same(write):
    rng = random.Random(2)
    for _ in range(60):
        edges = [
            (rng.randint(1, 9), rng.randint(1, 9), rng.randrange(10**20), f"{rng.random() * 9:.{places}f}")
            for places in rng.choices([0, 3, 16], k=rng.randint(1, 12))
        ]
        written = write(edges)
        text = written.content.decode().replace("\n", rng.choice(["\n", "\r\n", "\r"]))
        saved = file(
            text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])), rng.choice([written.name, "x"])
        )
        read = graph(saved)
        assert looks_like_graph([saved], options())
        assert arcs(read) == [(str(u), str(v), a, Fraction(b)) for u, v, a, b in edges]
        assert list(read.rows) == list(range(len(edges)))


@pytest.mark.parametrize("write", WRITERS)
def test_damage_gives_our_own_error_with_a_line(write):
    assert without_line(refusals_of_damage(write(EDGES), graph)) == []


@pytest.mark.parametrize("header", ["source,target,c1\n", "From, To,c1\n", "tail,head,c1\n", "u,v,c1\n", ""])
def test_node_names_stay_text(header):
    assert arcs(graph(header + "007,7,1\nNA,7.0,2\n")) == [("007", "7", 1), ("NA", "7.0", 2)]


def test_nodes_named_like_the_objectives_are_no_header():
    assert arcs(graph("c1,c2,3,4\n", objectives="c1,c2")) == [("c1", "c2", 3, 4)]


def test_a_node_called_sum_is_no_total():
    assert len(arcs(graph("source,target,a\ns,m,1\nm,t,1\nt,sum,2\n"))) == 3


def test_a_type_column_makes_edges_undirected():
    assert graph("Source,Target,Type,Weight\na,b,Undirected,2\n").undirected
    assert not graph("Source,Target,Type,Weight\na,b,Directed,2\n").undirected


def test_an_edge_needs_both_ends():
    text = "source,target,a\ns,,1\ns,t,2\n"
    with pytest.raises(InputError, match=r"line 2.*'target'"):
        graph(text)
    assert graph(text, drop_missing=True).rows == [1]


@pytest.mark.parametrize(
    "data",
    [
        np.array([[1, 2, 0.5]]),
        [(1, 2, 0.5)],
        pd.DataFrame({"w": [0.5], "u": [1], "v": [2]}).set_index(["u", "v"]),
        '[{"from": 1, "to": "2", "w": 0.5}]',
    ],
)
def test_edge_lists_of_other_kinds(data):
    assert arcs(graph(data)) == [("1", "2", 0.5)]


@pytest.mark.parametrize(
    "places",
    [
        file("Y;Node;X\n" + "".join(f"0,5;{n};{-n}\n" for n in range(1, 10))),
        file("".join(f"{n},{-n},0.5\n" for n in range(1, 10))),
        file("id,lat,lon\n" + "".join(f"{n},0.5,{-n}\n" for n in range(1, 10))),
        file("node\tX\tY\t;\n" + "".join(f"{n}\t{-n}\t0.5\t;\n" for n in range(1, 10)), "g_node.tntp"),
        file("p aux sp co 9\n" + "".join(f"v {n} {-n} 0.5\n" for n in range(1, 10)), "g.co"),
    ],
)
@pytest.mark.parametrize("write", WRITERS)
def test_coordinates_in_either_order(write, places):
    for files in ([write(EDGES), places], [places, write(EDGES)]):
        read = graph(*files)
        assert read.coordinates == [(-int(node), 0.5) for node in read.nodes]


def test_incomplete_coordinates_are_set_aside():
    read = graph(as_csv(EDGES), "node,x,y\n1,0,0\n2,0,1\n3,1,1\n")
    assert read.coordinates is None
    assert "node 4" in read.notes[0]


def test_tntp_zones_and_columns():
    read = graph(as_tntp(EDGES))
    assert {read.nodes[zone] for zone in read.zones} == {"1", "2"}
    assert graph_columns(read_edges([as_tntp(EDGES)], options())) == [
        "length",
        "free_flow_time",
        "capacity",
        "toll",
    ]


def test_tntp_without_a_header_has_the_standard_order():
    assert arcs(graph("<END OF METADATA>\n1 2 900 3 4 0.15 4 0 6 1;\n", objectives="toll,length")) == [
        ("1", "2", 6, 3)
    ]


@pytest.mark.parametrize("end", [" ;", ";", "\t;", ""])
@pytest.mark.parametrize("in_header", ["   ", "\t\t\t", " \t\t", "\t  "])
@pytest.mark.parametrize("in_links", ["   ", "\t\t\t", " \t\t", "\t  "])
def test_tntp_with_any_mix_of_spaces_and_tabs(in_header, in_links, end):
    header = "~ init_node{}term_node{}free_flow_time{}length".format(*in_header)
    links = ["1{}2{}3{}4".format(*in_links), "2{}3{}5{}6".format(*in_links)]
    text = "<END OF METADATA>\n" + "".join(f"{line}{end}\n" for line in [header, *links])
    assert arcs(graph(text)) == [("1", "2", 4, 3), ("2", "3", 6, 5)]


def test_tntp_aligned_by_two_tabs_under_names_of_several_words():
    text = "<END OF METADATA>\n~ Init node Term node Capacity Length Free Flow Time\n1\t\t2\t\t9\t\t3\t\t4\n"
    assert arcs(graph(text)) == [("1", "2", 3, 4)]


@pytest.mark.parametrize("link", ["2\t\t3\t4", "2\t3 4\t\t"])
def test_tntp_link_without_a_node_is_refused(link):
    text = f"<END OF METADATA>\n~ from\tto\tlength\tfftt\n1\t2\t3\t4\n{link}\t;\n"
    with pytest.raises(InputError, match="line 4: a node must be a whole number"):
        graph(text)


def test_dimacs_files_side_by_side():
    first, second = file("p sp 3 1\na 1 02 5\n", "d.gr"), file("p sp 3 1\na 1 2 6\n", "t.gr")
    read = graph(first, second)
    assert (arcs(read), read.nodes) == ([("1", "2", 5, 6)], ["1", "2", "3"])
    for text in ("p sp 3 1\na 2 1 6\n", "p sp 3 1\na 1 2 6x6\n"):
        with pytest.raises(InputError, match=r"t\.gr, line 2"):
            graph(first, file(text, "t.gr"))


def test_dimacs_nodes_may_count_from_zero():
    assert graph("p sp 2 1\na 0 1 5\n").nodes == ["0", "1"]


def test_graphml_defaults_and_mixed_directions():
    edge = '<edge source="s" target="t" {}><data key="d0">2</data></edge>'
    read = graph(graphml(NODES + edge.format("") + edge.format('directed="false"')))
    assert arcs(read) == [("s", "t", 2, 1), ("s", "t", 2, 1), ("t", "s", 2, 1)]
    assert (read.rows, read.undirected) == ([0, 1, 1], False)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_and_the_graphml_that_it_writes(kind):
    network = kind()
    network.add_nodes_from((node, {"x": node, "y": 0.5}) for node in range(4))
    network.add_edges_from([(2, 1, {"a": 0.1, "b": 2}), (0, 1, {"a": 3, "b": 4}), (0, 1, {"a": 5, "b": 6})])
    stream = io.BytesIO()
    nx.write_graphml(network, stream)
    expected = [(str(u), str(v), Fraction(str(d["a"])), d["b"]) for u, v, d in network.edges(data=True)]
    for data in (network, stream.getvalue()):
        read = graph(data)
        assert arcs(read) == expected
        assert read.undirected != network.is_directed()
        assert read.coordinates == [(node, 0.5) for node in range(4)]


def test_networkx_pos_and_tuple_nodes():
    network = nx.grid_2d_graph(1, 2)
    nx.set_edge_attributes(network, 1, "source")
    nx.set_node_attributes(network, {node: np.array(node) for node in network}, "pos")
    read = graph(network)
    assert (arcs(read), read.coordinates) == ([("(0, 0)", "(0, 1)", 1)], [(0, 0), (0, 1)])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("p sp 2 2\na 1 2 5\n", "line 1 announces 2"),
        ("p sp 2 1\na 1 3 5\n", "line 2.*no node 3"),
        ("p sp 2 2\na 1 2 5 6\na 1 2 5\n", "line 3"),
        (file("a 1 2 5\n", "g.gr"), "line 1.*p sp"),
        ("<NUMBER OF LINKS> 2\n<END OF METADATA>\n1 2 3 4 5 ;\n", "line 1 announces 2"),
        ("<TOTAL OD FLOW> 5\n<END OF METADATA>\nOrigin 1\n", "trips"),
        (file("node x y\n1 2 3\n", "g_node.tntp"), "_net"),
        (graphml(NODES + '<edge source="s" target="x"/>'), "line 5.*'x'"),
        (graphml(NODES + NODES), "line 5.*twice"),
        (graphml(NODES + "<hyperedge/>"), "line 5.*hyperedge"),
        (graphml(NODES + '<edge source="s" target="t"/>', ""), "edgedefault"),
        (graphml("<node id='&x;'/>"), "line 4"),
        (file('<!DOCTYPE graphml [<!ENTITY x SYSTEM "other.txt">]>\n<graphml>&x;</graphml>'), "entities"),
        (file('<!DOCTYPE graphml SYSTEM "other.dtd">\n<graphml>&x;</graphml>'), "line 2: entities"),
        (nx.Graph([(1, "1")]), "Relabel"),
        ("a,b,c\n1,2,3\n", "no column 'source'"),
    ],
)
def test_refusals(data, cause):
    with pytest.raises(InputError, match=cause):
        graph(data)


def test_two_edge_lists_are_refused():
    with pytest.raises(InputError, match="one file of edges"):
        graph(as_csv(EDGES), as_csv(EDGES))


@pytest.mark.parametrize(
    "data", ["a,b,c\n1,2,3\n", "1,2,3\n", "u,v\n1,2\n", "origin,destination,a\nx,y,1\n", "", np.ones((2, 3))]
)
def test_tables_do_not_look_like_graphs(data):
    assert not looks_like_graph([source(data)], options())
