# pkg-config files, the manual page, installation and the source archive.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
INCLUDEDIR ?= $(PREFIX)/include
LIBDIR ?= $(PREFIX)/lib
# Lets programs find the library without LD_LIBRARY_PATH. A system prefix needs none.
RPATH ?= $(if $(filter /usr,$(PREFIX)),,yes)

ARCHIVE := $(BUILD)/libsthedg-$(VERSION).tar.gz
HEADERS := $(wildcard include/sthedg/*.h)
PC_FILES := sthedg.pc sthedg-petsc.pc
rpath_flag := -Wl,-rpath,$${libdir}

# A folder as an absolute path, with spaces escaped for pkg-config and that again for sed.
pc_folder = $$(realpath -ms -- '$1' | sed 's/ /\\&/g; s/[\\&|]/\\&/g')
# $(call fill_pc,PREFIX,INCLUDEDIR,LIBDIR) filters a template.
fill_pc = sed -e "s|@PREFIX@|$(call pc_folder,$1)|" -e "s|@INCLUDEDIR@|$(call pc_folder,$2)|" \
  -e "s|@LIBDIR@|$(call pc_folder,$3)|" -e '/^[a-z]*dir=/s|='"$(call pc_folder,$1)/|="'$${prefix}/|' \
  -e 's|@VERSION@|$(VERSION)|' -e 's|@RPATH@|$(if $(RPATH),$(rpath_flag))|' \
  -e 's|@DEPENDENCY_LIBS@|$(strip $(DEPENDENCY_LIBS))|' -e 's|@PETSC_LIBS@|$(strip $(PETSC_LIBS))|' \
  -e 's|@PETSC_CFLAGS@|$(PETSC_CFLAGS)|' -e 's|@MPIEXEC@|$(PETSC_MPIEXEC)|'

# With these, programs build against the checkout itself.
libs: $(PC_FILES:%=$(LIB)/pkgconfig/%)
$(LIB)/pkgconfig/%.pc: pkgconfig/%.pc.in mk/install.mk include/sthedg/types.h $(BUILD)/flags
	$(call say,PC) $(call fill_pc,.,include,$(LIB)) $< >$@

# The options come from the program's help, so the two cannot differ.
MANUAL := $(BUILD)/sthedg.1
program: $(MANUAL)
$(MANUAL): docs/sthedg.1.in mk/manual.awk $(PROGRAM)
	$(call say,MAN) $(PROGRAM) help run >$@.help && awk -v version=$(VERSION) -f mk/manual.awk $@.help $< >$@

TUTORIAL_FILES := $(wildcard examples/data/obstacle.* examples/data/box.*)
GALLERY := $(wildcard examples/gallery/*)
PAGES := $(wildcard docs/*.md)
PICTURES := $(wildcard docs/*/*.png)

bin_to = $(DESTDIR)$(BINDIR)
manual_to = $(DESTDIR)$(DATADIR)/man/man1
data_to = $(DESTDIR)$(DATADIR)/sthedg
docs_to = $(DESTDIR)$(DATADIR)/doc/libsthedg
include_to = $(DESTDIR)$(INCLUDEDIR)/sthedg
lib_to = $(DESTDIR)$(LIBDIR)

.PHONY: install uninstall dist
install: $(STATIC) $(SHARED) $(PROGRAM) $(MANUAL)
	install -d '$(bin_to)' '$(manual_to)' '$(data_to)' '$(include_to)' '$(lib_to)/pkgconfig'
	install $(PROGRAM) '$(bin_to)'
	install -m 644 $(MANUAL) '$(manual_to)'
	install -m 644 $(TUTORIAL_FILES) '$(data_to)'
	install -D -m 644 -t '$(data_to)/gallery' $(GALLERY)
	install examples/render.py '$(data_to)'
	@for page in $(PAGES:docs/%=%) $(PICTURES:docs/%=%); do \
	  install -D -m 644 docs/$$page '$(docs_to)/'$$page || exit; done
	install -m 644 $(HEADERS) '$(include_to)'
	install -m 644 $(STATIC) $(SHARED) '$(lib_to)'
	ln -sf $(notdir $(SHARED)) '$(lib_to)/$(SONAME)'
	ln -sf $(SONAME) '$(lib_to)/libsthedg.so'
	@for pc in $(PC_FILES); do \
	  $(call fill_pc,$(PREFIX),$(INCLUDEDIR),$(LIBDIR)) pkgconfig/$$pc.in >'$(lib_to)/pkgconfig/'$$pc && \
	  chmod 644 '$(lib_to)/pkgconfig/'$$pc || exit; done

uninstall:
	rm -f '$(bin_to)/sthedg' '$(manual_to)/sthedg.1'
	rm -f $(foreach file,$(notdir $(TUTORIAL_FILES)) render.py $(GALLERY:examples/%=%),'$(data_to)/$(file)')
	@rm -f $(foreach file,$(PAGES:docs/%=%) $(PICTURES:docs/%=%),'$(docs_to)/$(file)')
	rm -f $(foreach file,$(notdir $(HEADERS)),'$(include_to)/$(file)')
	rm -f $(foreach file,$(notdir $(STATIC) $(SHARED)) $(SONAME) libsthedg.so $(PC_FILES:%=pkgconfig/%),'$(lib_to)/$(file)')
	@rmdir $(foreach folder,$(sort $(dir $(PICTURES:docs/%=%))),'$(docs_to)/$(folder)') '$(docs_to)' \
	  '$(data_to)/gallery' '$(data_to)' '$(include_to)' '$(lib_to)/pkgconfig' 2>/dev/null || true

dist:
	@test -e .git || { echo "make dist needs a git checkout." >&2; exit 1; }
	@git diff --quiet HEAD || echo "Uncommitted changes are left out." >&2
	@mkdir -p $(BUILD)
	git archive --prefix=libsthedg-$(VERSION)/ -o $(ARCHIVE) HEAD
