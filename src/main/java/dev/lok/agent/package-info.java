/// Where each coding agent looks for skills.
@NullMarked
package dev.lok.agent;

import org.jspecify.annotations.NullMarked;
