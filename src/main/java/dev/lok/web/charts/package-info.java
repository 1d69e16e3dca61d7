/// Charts of usage and of scores.
@NullMarked
package dev.lok.web.charts;

import org.jspecify.annotations.NullMarked;
