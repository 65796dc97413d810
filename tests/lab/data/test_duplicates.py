import pandas as pd
import pytest

from lrp.formats.named.catalogue import names
from lrp.lab.data.duplicates import distinct, duplicates, find_duplicates
from tools.manual.result_files import KEPT, kept


@pytest.mark.filterwarnings("ignore:.*stray cells")
def test_the_list_is_what_the_instances_contents_give(mirror):
    used = {name for experiment in KEPT for name in kept(experiment).cells["name"]}
    assert find_duplicates(name for name in names() if name in used) == duplicates()


def test_a_duplicate_counts_only_in_the_absence_of_the_first():
    rows = pd.DataFrame(
        {"set": "lrph-prodhon", "instance": ["2-5", "2-6", "2-6", "2-8"], "variant": list("aaba")}
    )
    assert distinct(rows, "variant").index.tolist() == [0, 2, 3]
