/// Places values in shell scripts so that they stay text.
@NullMarked
package dev.lok.template.shell;

import org.jspecify.annotations.NullMarked;
