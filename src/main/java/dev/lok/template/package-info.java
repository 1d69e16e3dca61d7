/// The Jinja dialect of prompts, scripts and conditions, and the way values enter a shell script.
@NullMarked
package dev.lok.template;

import org.jspecify.annotations.NullMarked;
