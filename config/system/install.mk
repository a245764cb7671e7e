# Goals for people: install, uninstall, deb. docs/install.md describes them.
PREFIX ?= /usr/local
DEB_PACKAGES := build-essential debhelper
MANUALS := $(B)/oledqc.1 $(B)/oledqc-station.1

.PHONY: install uninstall deb manuals install-built
install: all
	@$(SUBMAKE) manuals
	@$(SUBMAKE) install-built

# These are passed in the environment, so that they may hold spaces and quotes.
install-built uninstall: export PREFIX := $(PREFIX)
install-built uninstall: export DESTDIR := $(DESTDIR)
install-built:
	@config/system/place-files install $(B)

uninstall:
	@config/system/place-files uninstall $(B)

manuals: $(MANUALS)
$(B)/%.1: config/system/%.1.in $(B)/% config/system/help-to-man
	@echo "MAN $@"
	@config/system/help-to-man $(B)/$* $< >$@.new && mv -f $@.new $@
$(B)/tests/config/test_install $(B)/tests/station/devices/fixture/test_flash: | $(MANUALS)

# The package is built in a copy of the tree, because dpkg writes beside its source folder.
deb:
	@config/system/install-packages $(BUILD_PACKAGES) $(DEB_PACKAGES)
	@rm -rf build/deb && mkdir -p build/deb/source
	@cp -R $(filter-out build,$(wildcard *)) build/deb/source
	@cd build/deb/source && env -u MAKEFLAGS -u MAKELEVEL dpkg-buildpackage --build=binary --no-sign
	@rm -rf build/deb/source
	@ls build/deb/oledqc_*.deb
