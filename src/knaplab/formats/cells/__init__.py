"""From a text file or a workbook to a grid of texts and numbers, with no meaning given to them.

fastexcel reads a workbook's values; `xlsx`, `ods` and `xls` read what it does not report.
"""
