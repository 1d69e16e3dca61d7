/// The record of runs, the cache of answers, and reports made from the record.
@NullMarked
package dev.lok.journal;

import org.jspecify.annotations.NullMarked;
