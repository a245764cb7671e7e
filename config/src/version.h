/* The release that the programs report with --version. A test holds the newest entry of
 * debian/changelog to it. */
#ifndef CONFIG_SRC_VERSION_H
#define CONFIG_SRC_VERSION_H

#define OLEDQC_VERSION "0.1.0"

#endif
