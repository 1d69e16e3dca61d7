/// What a view of the web page receives, and what it answers.
@NullMarked
package dev.lok.web.page;

import org.jspecify.annotations.NullMarked;
