/// Renders lok's own HTML, for the web page and for a report.
@NullMarked
package dev.lok.html;

import org.jspecify.annotations.NullMarked;
