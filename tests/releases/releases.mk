# Recordings of past releases, which tests/http/test_releases.py replays.

.PHONY: record-release

record-release: $(VENV)/test.ready ## record what COMMIT stores and answers; write its caller.c first
	PYTHONPATH=tests/http $(VENV)/bin/python tests/releases/record.py $(COMMIT)

# A caller sees the header under its installed name, and need not fill the fields that came later.
$(BUILD)/lint/tests/releases/%.tidy: LANGUAGE += -Icore
$(BUILD)/lint/tests/releases/%.tidy: WARNINGS += -Wno-missing-field-initializers
