/* The attributes that networkx writes after an edge: {'weight': 2, 'colour': 'red'}. */
#ifndef API_FORMATS_TABLE_PYTHON_DICT_H
#define API_FORMATS_TABLE_PYTHON_DICT_H

#include "api/formats/builder/reader.h"

bool read_python_dict(reader *in, span dict, const char *place, packed_length *length);

#endif
