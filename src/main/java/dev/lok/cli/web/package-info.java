/// The command that serves the web page.
@NullMarked
package dev.lok.cli.web;

import org.jspecify.annotations.NullMarked;
