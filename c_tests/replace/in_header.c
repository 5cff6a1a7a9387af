#include "inline.h"

#include "model.h"
