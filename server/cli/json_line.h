// One line of a JSON Lines log.
#pragma once

#include "monitor/log/log.h"

ObjectSplitter json_line_split;
