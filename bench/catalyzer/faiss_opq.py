"""Faiss's OPQ at 64 bits, with its rotation starting as Faiss has it (at random) or from the natural order.

Arguments: FOLDER TOP START [ROUNDS]. FOLDER holds learn.npy, base.npy and queries.npy; START is random or natural.
Prints one line for each query with the rows that it finds by codes alone.
"""

import sys

import faiss
import numpy

folder, top, start, *rounds = sys.argv[1:]
learn, base, queries = (numpy.load(f"{folder}/{name}.npy") for name in ("learn", "base", "queries"))
faiss.omp_set_num_threads(1)

index = faiss.index_factory(base.shape[1], "OPQ8,PQ8np")
rotation = faiss.downcast_VectorTransform(index.chain.at(0))
if rounds:
    rotation.niter = int(rounds[0])
if start == "natural":
    faiss.copy_array_to_vector(numpy.eye(base.shape[1], dtype="float32").ravel(), rotation.A)
index.train(learn)
index.add(base)
for ids in index.search(queries, int(top))[1]:
    print(*ids)
