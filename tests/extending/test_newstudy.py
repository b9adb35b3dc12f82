from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from experiments.bundled import EXAMPLES, STARTERS, examples
from experiments.design.loading import read_design


def newstudy(*arguments):
    call_command("newstudy", *map(str, arguments), stdout=(out := StringIO()))
    return out.getvalue()


@pytest.mark.parametrize("name", ["prototype", *(example.name for example in examples())])
def test_a_copy_is_a_whole_study_with_its_comments(tmp_path, name):
    said = newstudy(folder := tmp_path / "deep" / "Étude 2", "--from", name)
    design = read_design(folder / "study.yaml")
    assert design.study.slug == "etude-2"
    assert design.source.startswith("# ")
    assert "simulate etude-2" in said
    used = [source.located(folder) for source in design.study.corpora.values()]
    assert all(path.resolve().is_relative_to(folder) for path in [*used, *design.files.values()])
    assert [path.name for path in folder.glob(".*")] == []


def test_each_starter_is_listed_and_one_that_needs_more_says_where_to_read(tmp_path):
    listed = newstudy("--list").splitlines()
    shelved = {path.parent.name for it in (STARTERS, EXAMPLES) for path in it.glob("*/study.yaml")}
    assert shelved | {"sorting/between"} <= set(listed)
    for readme in STARTERS.glob("*/README*"):
        folder = tmp_path / readme.parent.name
        assert str(folder / readme.name) in newstudy(folder, "--from", folder.name, "--slug", "own")
        assert "slug: own" in (folder / "study.yaml").read_text()


def test_nothing_is_written_over(tmp_path):
    (tmp_path / ".git").mkdir()
    newstudy(tmp_path)
    (tmp_path / "study.yaml").write_text("mine")
    before = sorted(tmp_path.rglob("*"))
    for arguments, cause in [
        ([tmp_path], "is not empty"),
        ([tmp_path / "study.yaml"], "is a file"),
        ([tmp_path / "study.yaml" / "in"], "Cannot write"),
        ([tmp_path / "new", "--from", "ideaton"], "Did you mean 'ideation'"),
        ([tmp_path / "new", "--slug", "My Study"], "cannot be part of a link"),
    ]:
        with pytest.raises(CommandError, match=cause):
            newstudy(*arguments)
    assert sorted(tmp_path.rglob("*")) == before
    assert (tmp_path / "study.yaml").read_text() == "mine"
