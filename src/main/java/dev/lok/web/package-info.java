/// Serves the web page of `lok ui` on loopback.
@NullMarked
package dev.lok.web;

import org.jspecify.annotations.NullMarked;
