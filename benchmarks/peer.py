"""SageMath on the same objects, with no tilings and nothing stored. It runs in an environment of its own."""

import sys
import time

import sage.all__sagemath_combinat
import sage.all__sagemath_graphs  # noqa: F401
from sage.combinat.dyck_word import DyckWords
from sage.combinat.perfect_matching import PerfectMatchings
from sage.combinat.permutation import Permutation
from sage.combinat.posets.posets import Poset


def chord_poset(word):
    enclosing, covers, count = [], [], 0
    for step in word:
        if step:
            count += 1
            covers += [(outer, count) for outer in enclosing[-1:]]
            enclosing.append(count)
        else:
            enclosing.pop()
    return Poset((range(1, count + 1), covers), cover_relations=True, facade=True)


def main(n):
    start = time.perf_counter()
    matchings = extensions = 0
    for matching in PerfectMatchings(2 * n):
        matching.number_of_nestings(), matching.number_of_crossings()
        matchings += 1
    for word in DyckWords(n):
        for extension in chord_poset(word).linear_extensions(facade=True):
            sigma = Permutation(extension, check=False)
            sigma.number_of_inversions(), sigma.number_of_descents()
            extensions += 1
    print(time.perf_counter() - start, matchings, extensions)


if __name__ == "__main__":
    main(int(sys.argv[1]))
