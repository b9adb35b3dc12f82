from functools import cache

from experiments.corpus.faceted.reading import read_faceted

VISPUBDATA = "publications/vispubdata_1990-2018.csv"


@cache
def vispubdata(shared_data):
    return read_faceted(shared_data / VISPUBDATA).content
