<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/oledqc">
    <file>layouts/burnin.ui</file>
    <file>layouts/choice.ui</file>
    <file>layouts/defect.ui</file>
    <file>layouts/lot.ui</file>
    <file>layouts/lots.ui</file>
    <file>layouts/outbox.ui</file>
    <file>layouts/qa.ui</file>
    <file>layouts/quality.ui</file>
    <file>layouts/receipt.ui</file>
    <file>layouts/sim.ui</file>
    <file>layouts/start.ui</file>
    <file>layouts/window.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
