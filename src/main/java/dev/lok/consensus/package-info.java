/// Makes one result of several models' answers. It writes prompts and counts; the engine calls.
@NullMarked
package dev.lok.consensus;

import org.jspecify.annotations.NullMarked;
