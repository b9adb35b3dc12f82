import io
import json

import pytest
from django.core.management import call_command

from experiments.corpora import open_corpus
from experiments.corpus.faceted.content import Faceted
from experiments.corpus.faceted.reading import read_faceted
from experiments.corpus.kinds import recognise
from experiments.errors import InputError
from experiments.models import CorpusName
from tests.faceted.support import papers, vispubdata

# The count in SOURCES.md, and the first record's year and first person as the file has them.
EXPORTS = {
    "scopus.csv": (10, 2024, "Lauren N. Wilson"),
    "zotero.csv": (10, 2024, "Z. Yang"),
    "scopus.ris": (10, 2024, "L.N. Wilson"),
    "zotero.ris": (10, 2024, "Z. Yang"),
    "wos_tab_utf16.txt": (50, 2004, "J Owen-Smith"),
    "scopus.bib": (24, 2020, "Gholamreza Haseli"),
    "transparent_stats.bib": (49, 2010, "Geoff Norman"),
    "csl_references.json": (100, 2013, "Phillip Lord"),
    "openalex_works.json": (5, 2015, "Беспалов Дмитрий Николаевич"),
}


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (path := tmp_path / "file").write_text(text, encoding="utf-8")
        assert recognise(path, options) == "faceted"
        return read_faceted(path, **options)

    return read


def titles(imported):
    return [resource.title for resource in imported.content.documents]


def skipped(imported):
    return {entry.file: entry.reason for entry in imported.skipped}


@pytest.mark.parametrize("name", EXPORTS)
def test_each_export_is_known_by_its_content(name, shared_data, tmp_path):
    (path := tmp_path / "download").write_bytes(
        (shared_data / "publications" / "exports" / name).read_bytes()
    )
    assert recognise(path, {}) == "faceted"
    imported = read_faceted(path)
    first = imported.content.documents[0]
    assert (len(imported.content.documents), first.year, first.people[0]) == EXPORTS[name]
    assert not imported.skipped


def test_vispubdata_has_its_people_keywords_and_citations(shared_data):
    index, rows = vispubdata(shared_data).index, papers(shared_data)
    assert (index.size, index.resolved, index.outside) == (3101, 13_171, 0)
    assert sum(not abstract for abstract in index.abstracts) == 1353
    cited_by = {row["DOI"].lower(): set() for row in rows}
    for number, row in enumerate(rows):
        assert index.find(row["DOI"].lower()) == number
        authors = dict.fromkeys(name.casefold() for name in row["authors"])
        assert [name.casefold() for name in index.people.names_of(number)] == list(authors)
        assert {name.casefold() for name in index.concepts.names_of(number)} == row["keywords"]
        cites = set(row["InternalReferences"].lower().split(";")) - {"", row["DOI"].lower()}
        assert {index.keys[other].lower() for other in index.references[number]} == cites
        for doi in cites:
            cited_by[doi].add(number)
    assert [set(index.citations[row]) for row in range(index.size)] == list(cited_by.values())
    assert len(index.concepts) == len(set().union(*(row["keywords"] for row in rows)))


def test_other_tables_are_recognised_as_before(shared_data, tmp_path):
    (posts := tmp_path / "posts.csv").write_text("title,author,year,tags,body\na,b,2001,c,d\n")
    comments = [posts, *(shared_data / "comments").rglob("*comments.csv")]
    comments.append(shared_data / "comments" / "labelled" / "stackoverflow_titles_1000.csv")
    assert {recognise(path, {}) for path in comments} == {"short_documents"}
    assert recognise(shared_data / "pages", {}) == "pages"
    papers = shared_data / "publications" / "exports" / "zotero.csv"
    assert recognise(papers, {"text": "Title"}) == "short_documents"
    with pytest.raises(InputError, match="no one kind of corpus takes all of `text`, `columns`"):
        recognise(papers, {"text": "Title", "columns": {}})


def test_a_table_keeps_thin_records_and_lists_broken_ones(read):
    imported = read(
        "id,title,year,authors,keywords,references\n"
        'a,One,2001,"Mock, A.; Test, B., Jr.",Maps; maps; Trees,b; b; zz; 10.1234/elsewhere\n'
        "b,Two,,,,\n"
        "c,,2003,C. Dummy,maps,\n"
        "d,Four, with a comma,2004,C. Dummy,maps,a\n"
        'e,"Five,2005,C. Dummy,maps,a\n'
        'f,"Six &amp; <i>more</i>",in press,C. Dummy,maps; TREES,A\n'
        "a,one,2001,,,\n"
    )
    one, two, six = imported.content.documents
    assert (one.people, one.concepts) == (("A. Mock", "B. Test Jr."), ("maps", "Trees"))
    assert (two.year, two.people, two.text) == (None, (), "")
    assert (six.title, six.year, six.concepts) == ("Six & more", None, ("maps", "Trees"))
    assert skipped(imported) == {
        "file, row 4": "It has no title.",
        "file, row 5": "It has 7 cells, but there are 6 columns.",
        "file, row 6": "A cell opens a quote and does not end with one.",
        "file, row 8": "It repeats file, row 2: 'one'.",
    }
    assert (imported.counts["references_resolved"], imported.counts["references_outside"]) == (3, 2)
    assert imported.content.index.cited.tolist() == [1, 1, 0]
    assert "No year could be read in file, row 7 ('in press')." in imported.notes


@pytest.mark.parametrize(
    ("cells", "people"),
    [
        (['"Ann Mock, Bo Test and Cy Dummy"', "Di Fake"], ("Ann Mock", "Bo Test", "Cy Dummy")),
        (['"van Mock, Ann B."', '"Test, Bo"', '"Fake, Di"'], ("Ann B. van Mock",)),
        (['"Mock, Ann and Test, Bo"'], ("Ann Mock", "Bo Test")),
        (['"Mock, A.B., de Test, É.-C."', '"Fake, D."'], ("A.B. Mock", "É.-C. de Test")),
        (['"Mock A., Test B.C."', "Fake D."], ("Mock A.", "Test B.C.")),
        (['"A.B., Mock, Ann B.; C., Test, Cy"'], ("Ann B. Mock", "Cy Test")),
        (["Ann Mock|Bo Test"], ("Ann Mock", "Bo Test")),
        (['"[{""name"": ""Ann Mock""}, ""Bo Test""]"'], ("Ann Mock", "Bo Test")),
        (["\"['Ann Mock', 'Bo Test']\""], ("Ann Mock", "Bo Test")),
    ],
)
def test_people_are_parted_as_the_column_suggests(read, cells, people):
    rows = "".join(f"T{number},2001,{cell}\n" for number, cell in enumerate(cells))
    assert read(f"title,year,authors\n{rows}").content.documents[0].people == people


def test_bibtex_kept_by_hand(read):
    imported = read(
        '@string{j = "Journal of Tests"}\n'
        r"@article{a, Title = {{50% of M{\"u}ller's} R&D}, journal = j, year = 2001,"
        r" autor = {M{\"o}ck, Ann and {Barnes, Noble and Co} and others}, keywords={x, y}}"
        "\n@article{b, title = {Unclosed, year = 2002\n"
        '@book{a, title = "Same key", date = {2003-04-05}}\n'
        "@misc{d, note = {Nothing}}\n"
    )
    first, second = imported.content.documents
    assert (first.title, first.venue) == ("50% of Müller's R&D", "Journal of Tests")
    assert (first.people, first.concepts) == (("Ann Möck", "Barnes, Noble and Co"), ("x", "y"))
    assert (second.id, second.title, second.year) == ("#2", "Same key", 2003)
    assert list(skipped(imported)) == ["file, line 3", "file, line 5"]


def test_ris_that_lacks_first_or_last_lines(read):
    imported = read(
        "TY  - JOUR\nTI  –\xa0One that runs\n  over two lines\nKW  - a\nb\nPY  - 2001///\n"
        "TY - BOOK\nT1 - Two\nER - \n\n"
        "TI  - Headless\nER  - \n"
        "TY  - JOUR\nTI  - Cut o"
    )
    assert titles(imported) == ["One that runs over two lines", "Two"]
    assert imported.content.documents[0].concepts == ("a", "b")
    assert list(skipped(imported)) == ["file, line 10", "file, line 13"]


def test_web_of_science_text_resolves_citations_by_doi_or_title(read):
    index = read(
        "FN Clarivate\nVR 1.0\n"
        "PT J\nAU Mock, A\n   Test, B\nTI Maps of trees, and of\n   other things\n"
        "DE first; second\n   part; third\nPY 2001\nER\n\n"
        "PT J\nTI Two\nDI 10.1234/two\nCR Mock, Maps of trees, and of other things, 2001\nER\n"
        "PT J\nTI Three\nCR Test B, 2002, J, V1, DOI 10.1234/TWO\n   Other C, 1999, BOOK\nER\n\nEF"
    ).content.index
    assert index.people.names_of(0) == ["A Mock", "B Test"]
    assert index.concepts.names_of(0) == ["first", "second part", "third"]
    assert [index.references[row].tolist() for row in range(3)] == [[], [0], [1]]
    assert index.outside == 1


SICI = "10.1002/(SICI)1234-5678(199901)1:1<1::AID-X1>3.0.CO;2-L"


@pytest.mark.parametrize(
    "text",
    [
        f"Title,Authors,DOI,Cited by,References\nOne,A,{SICI},7,\nMaps of tall trees,B,,,\n"
        f'Three,C,,,"A, 1999, DOI {SICI}; B, B., Maps of tall trees (2001) J. Tests, 1, pp. 2-3"\n',
        "@article{a, Title = {{One}}, DOI = {{10.1234/a\\_1}}, Times-Cited = {{7}}}\n"
        "@article{b, Title = {{Two}}, DOI = {{10.1234/b}}}\n"
        "@article{c, Title = {{Three}}, Cited-References = {{A, 1999, DOI 10.1234/A\\_1.\n"
        "   B, 2001, DOI {[}10.1234/b, 10.1234/B].}}}\n",
        "id,display_name,authorships.author.display_name,cited_by_count,referenced_works\n"
        "W1,One,A|B,7,\nW2,Two,B,,\nW3,Three,C,,W1|W2\n",
        "TY  - JOUR\nTI  - One\nDO  - 10.1234/a\n"
        "N1  - Times Cited in Web of Science Core Collection:  7\nTotal Times Cited:  9\nER  - \n"
        "TY  - JOUR\nTI  - Maps of tall trees\nER  - \n"
        "TY  - JOUR\nTI  - Three\nN1  - References: A, (1999) https://doi.org/10.1234/a;\n"
        "B, B., Maps of tall trees (2001) J. Tests\nN1  - Correspondence Address: C; D\nER  - \n",
    ],
    ids=["Scopus and Web of Science tables", "Web of Science BibTeX", "OpenAlex CSV", "RIS"],
)
def test_references_and_counts_as_databases_write_them(read, text):
    index = read(text).content.index
    assert (index.references[2].tolist(), index.outside, index.cited[0]) == ([0, 1], 0, 7)
    assert not any("}" in key for key in index.keys)


def test_openalex_lines_with_nulls(read):
    names = ("doi", "authorships", "keywords", "primary_location", "publication_year")
    first = dict.fromkeys(names) | {"id": "https://openalex.org/W1", "title": "One"}
    second = {
        "id": "https://openalex.org/W2",
        "display_name": "Two",
        "authorships": [{"author": None, "raw_author_name": "Mock, Ann"}, None],
        "abstract_inverted_index": {"be": [1, 5], "To": [0], "or": [2], "not": [3], "to": [4]},
        "referenced_works": ["https://openalex.org/W1", "https://openalex.org/W9"],
    }
    imported = read(f'{json.dumps(first)}\n{{"id": \n{json.dumps(second)}\n7\n')
    two = imported.content.documents[1]
    assert (two.title, two.people, two.text) == ("Two", ("Ann Mock",), "To be or not to be")
    assert imported.content.index.citations[0].tolist() == [1]
    assert list(skipped(imported)) == ["file, line 2", "file, line 4"]


def test_csl_copied_from_markdown(read):
    item = {"title": ["One"], "author": [{"literal": "A, Inc."}], "issued": {"raw": "May 2001"}}
    (one,) = read(f"```json\n{json.dumps([item], indent=1)}\n```\n").content.documents
    assert (one.title, one.people, one.year) == ("One", ("A, Inc.",), 2001)


def test_a_folder_joins_its_files_once_each(shared_data):
    folder = shared_data / "publications" / "exports"
    assert recognise(folder, {}) == "faceted"
    imported = read_faceted(folder)
    assert len(imported.content.documents) + len(imported.skipped) == 268
    assert sum(entry.file.startswith("scopus.ris") for entry in imported.skipped) == 10


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("name,who\na,b\n", {}, "no column is named 'title'"),
        ("name,who\na,b\n", {"columns": {"title": "nmae"}}, "Did you mean 'name'"),
        ("name,who\na,b\n", {"columns": {"authors": "who"}}, "no field 'authors'"),
        ("title,who\n,b\n", {}, "no record with a title"),
        ("TY  - JOUR\nTI  - A\nER  - \n", {"separator": ";"}, "`separator` is for tables"),
        (
            '[{"title": "A", "container-title": "B"},\n{"title"',
            {},
            "line 2: this is not valid JSON",
        ),
        pytest.param(f'[{{"title": "A", "id": {"9" * 5000}}}]', {}, "too long", id="digits"),
    ],
)
def test_what_cannot_be_read_is_explained(tmp_path, text, options, message):
    (path := tmp_path / "file").write_text(text)
    with pytest.raises(InputError, match=message):
        read_faceted(path, **options)


@pytest.mark.django_db
def test_films_import_by_a_mapping_and_come_back_from_storage(tmp_path):
    (path := tmp_path / "films.csv").write_text(
        "Name;Released;Director;Cast;Kind\n"
        "Film A;1 May 1999;Ann Mock;Bo Test / Ann Mock;Drama/War\n"
    )
    mapping = ["title=Name", "year=Released", "people=Director", "people=Cast", "concepts=Kind"]
    options = [word for pair in mapping for word in ("--column", pair)]
    arguments = [str(path), "--name", "films", "--separator", "/", "--json", *options]
    call_command("importcorpus", *arguments, stdout=(printed := io.StringIO()))
    assert json.loads(printed.getvalue()).items() >= {"documents": 1, "people": 2}.items()
    stored = open_corpus(CorpusName.objects.get(name="films").corpus_id)
    for corpus in (stored, Faceted.load(io.BytesIO(stored.dump()))):
        (film,) = corpus.documents
        assert (film.year, film.people) == (1999, ("Ann Mock", "Bo Test"))
        assert film.concepts == ("Drama", "War")
    found = [stored.documents.having(words)[:5] for words in ("wars mock", "peace", "?")]
    assert found == [[film], [], []]
