import random
from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from planner.scenario.changes import LONG, Index, sources
from planner.scenario.items import Item


@given(st.integers(0, 2**32))
def test_a_derived_index_is_the_one_that_would_be_built_afresh(seed):
    rng, items = random.Random(seed), tuple(Item(id=str(n)) for n in range(LONG + 20))
    index = Index.of(items, None, sources((), items))
    for _ in range(8):
        new = list(items)
        for _ in range(rng.randrange(4)):
            item, id = new.pop(rng.choice([0, -1, rng.randrange(len(new))])), str(rng.randrange(LONG + 40))
            added = [item, replace(item, name="changed"), Item(id=id), None][rng.randrange(4)]
            if added and all(other.id != added.id for other in new):
                new.insert(rng.choice([0, len(new), rng.randrange(len(new))]), added)
        was, where = sources(items, new := tuple(new)), {item.id: (n, item) for n, item in enumerate(items)}
        assert was.tolist() == [n if old is item else -1 for item in new for n, old in [where.get(item.id, (0, None))]]
        items, index = new, Index.of(new, index, was)
        expected = {item.id: n for n, item in enumerate(items)}
        assert list(index.items()) == list(expected.items())
        assert [str(n) in index for n in range(LONG + 40)] == [str(n) in expected for n in range(LONG + 40)]
