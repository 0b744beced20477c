"""What merely hangs from the rest of the frame, and so restrains nothing."""

from collections.abc import Collection, Iterator, Mapping

from design.restraints.geometry.runs import Run, RunJoint

Vertex = Run | str | None
"""The frame is a graph of runs, nodes and the ground, which is None."""
Hanging = set[tuple[Vertex, Vertex]]
"""(a, b) where a is joined to b and reaches the ground only through it."""


def hanging_pairs(runs_at: Mapping[str, list[RunJoint]], grounded: Collection[str]) -> Hanging:
    """Tarjan's search for cut vertices, from the ground up. It keeps its own stack, since frames can be deep."""

    def neighbours(vertex: Vertex) -> Iterator[Vertex]:
        if vertex is None:
            yield from grounded
        elif isinstance(vertex, Run):
            yield from (joint.node for joint in vertex.joints)
        else:
            yield from (run for run, _ in runs_at[vertex])
            if vertex in grounded:
                yield None

    order: dict[Vertex, int] = {None: 0}  # in which the search meets them
    earliest = dict(order)  # the first met of all that a vertex, or what was found through it, is joined to
    stack = [(vertex, neighbours(vertex)) for vertex in order]
    pairs: Hanging = set()
    while stack:
        vertex, unvisited = stack[-1]
        for other in unvisited:
            if other not in order:
                order[other] = earliest[other] = len(order)
                stack.append((other, neighbours(other)))
                break
            earliest[vertex] = min(earliest[vertex], order[other])
        else:
            stack.pop()
            if stack:
                parent = stack[-1][0]
                earliest[parent] = min(earliest[parent], earliest[vertex])
                no_way_round = earliest[vertex] >= order[parent]
                if parent is not None and no_way_round:
                    beyond = (other for other in neighbours(parent) if order.get(other, 0) >= order[vertex])
                    pairs.update((other, parent) for other in beyond)
    return pairs
