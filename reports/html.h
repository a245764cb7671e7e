/* A lot's report as one self-contained page. */
#ifndef REPORTS_HTML_H
#define REPORTS_HTML_H

#include "reports/report.h"

char *html_of_report(const Report *report);

#endif
