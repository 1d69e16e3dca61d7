/// Reading and writing files the way every command must.
@NullMarked
package dev.lok.files;

import org.jspecify.annotations.NullMarked;
