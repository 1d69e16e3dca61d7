/// Turns a recorded run into the values of the templates that the web page and a report share.
@NullMarked
package dev.lok.journal.html;

import org.jspecify.annotations.NullMarked;
