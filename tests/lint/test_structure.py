"""Each rule of structure.py fails on what it forbids, and on nothing else."""

import unittest

from structure import faults

REFUSED = [
    ("core/solve.c", '#include "api/request.h"', "may not include"),
    ("api/render.c", '#include "server/config.h"', "may not include"),
    ("api/render.c", '#include "core/base/graph.h"', "may not include"),
    ("server/main.c", "#include <core/kinds.h>", "may not include"),
    ("core/base/graph.c", '#include "core/line/layout.h"', "may not include"),
    ("core/host/search/search.c", '#include "core/line/layout.h"', "may not include"),
    ("core/line/line.c", '#include "core/measure/line.h"', "may not include"),
    ("core/line/line.c", '#include "core/kinds.h"', "may not include"),
    ("core/line/line.c", '#include "core/line/../measure/line.h"', "may not include"),
    ("core/line/line.c", '#include "../measure/line.h"', "may not include"),
    ("core/proof/check/line.c", '#include "core/lowdist.h"', "may not include"),
    ("core/line/line.c", '#include "core/proof/check/check.h"', "may not include"),
    ("api/job/task.c", '#include "api/output/answer.h"', "may not include"),
    ("api/formats/text/scan.c", '#include "api/formats/formats.h"', "may not include"),
    ("server/store/jobs.c", '#include "server/service.h"', "may not include"),
    ("core/new/new.c", "", "missing from MAY_INCLUDE"),
    ("core/host/host.c", "lowdist_measure(p, 0, e, &m);", "must not use"),
    ("core/portfolio/board.c", "f = lowdist_measure;", "must not use"),
    ("api/output/csv.c", "if (kind == LOWDIST_CYCLE) {}", "ask the table"),
    ("tests/unit/a_test.c", "x = a ? b : c ? d : e;", "inside another"),
    ("core/solve.c", "x = a ? f(1, b ? c : d) : e;", "inside another"),
]
ALLOWED = [
    ("server/routes/job.c", '#include "core/lowdist.h"\n#include "server/store/store.h"'),
    ("api/hosts/line.c", "kind = LOWDIST_LINE;"),
    ("api/render.c", "/* LOWDIST_LINE? Or? */ f(a ? b : c, d ? '?' : \"?\"); x = y ? 1 : 2;"),
]


class Rules(unittest.TestCase):
    def test_refused(self):
        for path, text, words in REFUSED:
            with self.subTest(path=path, text=text):
                (fault,) = faults(path, text)
                self.assertIn(words, fault)

    def test_allowed(self):
        for path, text in ALLOWED:
            with self.subTest(path=path, text=text):
                self.assertEqual(faults(path, text), [])

    def test_the_line_is_named(self):
        (fault,) = faults("core/solve.c", '/* a\n */\n\n#include "api/request.h"\n')
        self.assertTrue(fault.startswith("core/solve.c:4: "), fault)
