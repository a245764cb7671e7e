<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/oledqc">
    <file>window.ui</file>
    <file>start_view.ui</file>
    <file>lot_view.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
