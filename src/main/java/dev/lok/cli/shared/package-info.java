/// The context, flags and prompts that commands share.
@NullMarked
package dev.lok.cli.shared;

import org.jspecify.annotations.NullMarked;
