from django import forms
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User

from experiments.models import Role


class AccountForm(UserCreationForm):  # type: ignore[type-arg]
    class Meta(UserCreationForm.Meta):  # type: ignore[name-defined, misc]
        model = User
        help_texts = {"username": "Letters, digits and @ . + - _"}


class NoteForm(forms.Form):
    note = forms.CharField(max_length=100, required=False)


class InvitationForm(NoteForm):
    role = forms.TypedChoiceField(choices=Role.choices, coerce=lambda value: Role(int(value)))


class RoleForm(forms.Form):
    username = forms.CharField()
    role = forms.TypedChoiceField(choices=Role.choices, coerce=lambda value: Role(int(value)))


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100)
    days = forms.IntegerField(min_value=1, max_value=3650, required=False)
