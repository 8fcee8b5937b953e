"""Telling the kinds of workbook apart."""

import io
import zipfile
import zlib
from xml.etree.ElementTree import ParseError

from knaplab.formats.cells import ods, xlsx
from knaplab.formats.cells.markup import Survey
from knaplab.formats.decoding import ZIP, check_bytes
from knaplab.model.errors import InputError

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError)
_BAD_XML = (ParseError, LookupError, ValueError)


def survey(data: bytes, source: str) -> Survey:
    if not data.startswith(ZIP):
        from knaplab.formats.cells import xls  # only such files wait for xlrd

        return xls.survey(data)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_bytes(sum(part.file_size for part in archive.infolist()), f"{source}, unpacked")
            parts = {name: archive.read(name) for name in archive.namelist()}
        return xlsx.survey(parts) if xlsx.WORKBOOK in parts else ods.survey(parts)
    except InputError:
        raise
    except (*_DAMAGE, *_BAD_XML) as error:
        raise damaged(source, error) from None


def damaged(source: str, error: BaseException) -> InputError:
    cause = str(error).partition("\n")[0]
    return InputError(f"{source}: not a workbook, or a damaged or locked one ({cause})")
