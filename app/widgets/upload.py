"""Where the Solve page's instance comes from: a file, kept between visits, or an example."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from knaplab.charts.blocks import Text
from knaplab.formats.reading import Reading, read_file
from knaplab.model.errors import InputError
from knaplab.model.instance import Instance
from widgets import draw, reading

EXAMPLE = Instance(
    [95, 260, 140, 180, 75, 210],
    [[30, 80, 55, 45, 20, 90], [4, 11, 3, 9, 5, 6]],
    [200, 22],
    name="example",
    item_names=["New website", "Second press", "Heat pump", "Export office", "Training", "Depot"],
    resource_names=["Cost", "Staff months"],
)


@dataclass
class Upload:
    """Streamlit's uploader forgets its file when another page is shown, so this keeps it."""

    key: str
    name: str
    data: bytes = field(repr=False)
    needed_help: bool = False
    last: tuple[dict[str, Any], Reading] | None = None

    def read(self, options: dict[str, Any]) -> Reading:
        if not self.last or self.last[0] != options:
            with st.spinner("Reading the file"):
                self.last = options, read_file(self.name, self.data, **options)
        return self.last[1]


def uploaded_instance() -> tuple[Instance, list[str]]:
    """With the reader's notes."""
    upload = _upload()
    if upload is None:
        draw.blocks([Text(["Until you upload a file, here is an example to edit."])])
        return EXAMPLE, []
    try:
        instances, notes = upload.read(reading.options(upload.key))
    except InputError as error:
        upload.needed_help, refusal = True, reading.in_page_words(error.message)
        instances = []
    with st.container():
        if not instances:
            draw.caution(refusal)
    reading.controls(upload.key, opened=upload.needed_help)
    if not instances:
        st.stop()
    notes = list(map(reading.in_page_words, notes))
    draw.blocks([Text(notes, folded_as="How the file was understood")])
    place = 0
    if len(instances) > 1:
        place = st.selectbox(
            "Instance",
            range(len(instances)),
            format_func=lambda place: instances[place].name,
            key=f"{upload.key}-instance",
            persist_state="session",
        )
    return instances[place], notes


def _upload() -> Upload | None:
    state = st.session_state
    key = f"file-{state.get('files', 0)}"

    def keep() -> None:
        """A new key empties the uploader, and starts the next file with no options."""
        file = state.get(key)
        state["upload"] = file and Upload(key, file.name, file.getvalue())
        state["files"] = state.get("files", 0) + 1
        if attempt := state.pop("attempt", None):
            attempt.stop()

    label = "A table of items (CSV, TSV or XLSX), a benchmark file, or an LP or MPS model"
    st.file_uploader(label, key=key, on_change=keep)
    upload: Upload | None = state.get("upload")
    with st.container(horizontal=True, vertical_alignment="center"):
        if upload:
            with st.container(width="content"):
                draw.blocks([Text([f"Working on {upload.name}"], "finding")])
            st.button("Close the file", on_click=keep, type="tertiary", icon=":material/close:")
    return upload
