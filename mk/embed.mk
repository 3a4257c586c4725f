# Files that the program carries: src/program/report/NAME.EXT becomes the string embedded_NAME_EXT.

EMBEDDED := $(wildcard src/program/report/*.js src/program/report/*.css)

$(BUILD)/embedded/%.c: src/program/report/% mk/embed.mk
	$(call say,GEN) bytes=$$(od -A n -v -t u1 $<) && \
	  { echo 'const unsigned char embedded_$(subst .,_,$*)[] = {'; \
	    echo "$$bytes" | sed 's/[0-9][0-9]*/&,/g'; echo '0};'; } >$@

$(BUILD)/obj/embedded/%.o: $(BUILD)/embedded/%.c $(BUILD)/flags
	$(call say,CC) $(COMPILE)

$(DRIVER): $(EMBEDDED:src/program/report/%=$(BUILD)/obj/embedded/%.o)
