/// The template language of prompts, scripts and conditions, which is a dialect of Jinja.
@NullMarked
package dev.lok.template;

import org.jspecify.annotations.NullMarked;
