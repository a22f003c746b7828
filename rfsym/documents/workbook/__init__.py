"""The live workbook."""
