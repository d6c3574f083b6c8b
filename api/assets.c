#include "api/assets.h"

#define HTML "text/html; charset=utf-8"
#define SCRIPT "text/javascript; charset=utf-8"
#define STYLE "text/css; charset=utf-8"
#define TEXT "text/plain; charset=utf-8"

#define SCRIPT_ASSET(X, name) X(name##_js, "/web/" #name ".js", "api/web/" #name ".js", SCRIPT)
#define EXAMPLE(X, name, extension)                                                                \
  X(name##_##extension, "/web/examples/" #name "." #extension, "examples/" #name "." #extension,   \
    TEXT)

/* symbol, path, file, Content-Type. The build writes openapi.json and docs.html. */
#define ASSETS(X)                                                                                  \
  X(openapi, "/openapi.yaml", "openapi.yaml", "application/yaml")                                  \
  X(openapi_json, "/openapi.json", "openapi.json", "application/json")                             \
  X(docs, "/docs", "docs.html", HTML)                                                              \
  X(base_style, "/web/base.css", "api/web/base.css", STYLE)                                        \
  X(docs_style, "/web/docs.css", "api/web/docs.css", STYLE)                                        \
  X(page, "/", "api/web/index.html", HTML)                                                         \
  X(style, "/web/style.css", "api/web/style.css", STYLE)                                           \
  X(icon, "/web/icon.svg", "api/web/icon.svg", "image/svg+xml")                                    \
  SCRIPT_ASSET(X, chart)                                                                           \
  SCRIPT_ASSET(X, client)                                                                          \
  SCRIPT_ASSET(X, curl)                                                                            \
  SCRIPT_ASSET(X, dom)                                                                             \
  SCRIPT_ASSET(X, form)                                                                            \
  SCRIPT_ASSET(X, job)                                                                             \
  SCRIPT_ASSET(X, key)                                                                             \
  SCRIPT_ASSET(X, main)                                                                            \
  SCRIPT_ASSET(X, more)                                                                            \
  SCRIPT_ASSET(X, obstruction)                                                                     \
  SCRIPT_ASSET(X, order)                                                                           \
  SCRIPT_ASSET(X, picture)                                                                         \
  SCRIPT_ASSET(X, session)                                                                         \
  SCRIPT_ASSET(X, source)                                                                          \
  SCRIPT_ASSET(X, views)                                                                           \
  SCRIPT_ASSET(X, words)                                                                           \
  EXAMPLE(X, tram, csv)                                                                            \
  EXAMPLE(X, sensors, txt)                                                                         \
  EXAMPLE(X, colours, csv)                                                                         \
  EXAMPLE(X, strains, csv)                                                                         \
  EXAMPLE(X, strains, nwk)                                                                         \
  EXAMPLE(X, pipeline, dot)                                                                        \
  EXAMPLE(X, grid, txt)

/* The assembler copies each file in; api.mk rebuilds this one when any of them changes. */
#define EMBED(symbol, path, file, type)                                                            \
  __asm__(".pushsection .rodata\n"                                                                 \
          "asset_" #symbol ": .incbin \"" file "\"\n"                                              \
          "asset_" #symbol "_end:\n"                                                               \
          ".popsection");                                                                          \
  __attribute__((visibility("hidden"))) extern const char asset_##symbol[], asset_##symbol##_end[];
ASSETS(EMBED)

#define ROW(symbol, path, file, type) {path, type, asset_##symbol, asset_##symbol##_end},
static const struct { const char *path, *type, *start, *end; } assets[] = {ASSETS(ROW)};

bool asset_find(const char *path, asset *found) {
  for (size_t i = 0; i < sizeof assets / sizeof *assets; i++) {
    if (strcmp(path, assets[i].path) == 0) {
      *found = (asset){assets[i].type, span_between(assets[i].start, assets[i].end)};
      return true;
    }
  }
  return false;
}
