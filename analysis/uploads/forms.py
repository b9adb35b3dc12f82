"""The options of `stats`, as a form."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

LARGEST_MEGABYTES = 50
_NEEDED = ("participant", "condition", "measure")
_COLUMNS = (*_NEEDED, "order", "material")
_KINDS = f"CSV, TSV, xlsx or JSON Lines, of at most {LARGEST_MEGABYTES} MB."


def _check_size(file: "UploadedFile") -> None:
    if (file.size or 0) > LARGEST_MEGABYTES * 2**20:
        raise forms.ValidationError(
            f"{file.name} has more than {LARGEST_MEGABYTES} MB. Keep only the columns that you "
            "need, or use the command `studyplatform stats`."
        )


def _text(label: str, help_text: str = "") -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, required=False, max_length=500)


def _one_of(label: str, options: dict[str, str]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices={"": "Find out", **options}, required=False)


class UploadForm(forms.Form):
    file = forms.FileField(label="Table", help_text=_KINDS, validators=[_check_size])


class ChoicesForm(forms.Form):
    participant = _text("Participant", "The column that says who.")
    condition = _text("Condition", "The column of the levels to compare.")
    measure = _text("Measure", "The column of numbers.")
    between = forms.BooleanField(
        label="Between subjects", help_text="Each person had one condition.", required=False
    )
    log = forms.BooleanField(
        label="Logarithms", help_text="For times: gives ratios of geometric means.", required=False
    )
    order = _text("Order", "Optional: when each trial came. It adds a mixed model.")
    material = _text("Material", "Optional: the question or set that went with it.")
    level_a = _text("Level A", "Optional: compare only A with B.")
    level_b = _text("Level B", "Differences are A minus B.")
    delimiter = _one_of("Delimiter", {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar"})
    decimal = _one_of("Decimal mark", {".": "Point", ",": "Comma"})
    encoding = _text("Encoding", "Such as cp1252.")
    sheet = _text("Sheet", "Of a workbook.")
    header_row = forms.IntegerField(
        label="Header row", help_text="0 if there is none.", required=False, min_value=0
    )
    file = forms.FileField(
        label="A corrected file", help_text=_KINDS, required=False, validators=[_check_size]
    )

    def __init__(self, columns: Sequence[str], *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name in _COLUMNS:
            # What was chosen stays on offer, even if the file could not be read this time.
            offered = dict.fromkeys(["", *columns, self[name].value() or ""])
            self.fields[name].widget = forms.Select(choices=[(one, one) for one in offered])
        for field in self.fields.values():
            if not isinstance(field, forms.BooleanField | forms.FileField):
                field.widget.attrs["class"] = "field"

    def groups(self) -> list[list[forms.BoundField]]:
        rows = _NEEDED, ("order", "material", "level_a", "level_b"), ("between", "log")
        return [[self[name] for name in row] for row in rows]

    def reading(self) -> list[forms.BoundField]:
        names = "delimiter", "decimal", "encoding", "sheet", "header_row", "file"
        return [self[name] for name in names]

    def clean(self) -> dict[str, Any]:
        """With no column chosen, the file is only read again."""
        chosen = self.cleaned_data
        if any(chosen.get(name) for name in _NEEDED):
            for name in _NEEDED:
                if not chosen.get(name):
                    self.add_error(name, "Choose this column too.")
        if bool(chosen.get("level_a")) != bool(chosen.get("level_b")):
            self.add_error("level_b" if chosen.get("level_a") else "level_a", "Name both levels.")
        return chosen
