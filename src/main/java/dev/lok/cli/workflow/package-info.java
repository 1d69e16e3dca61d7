/// The commands that run, check and manage workflows.
@NullMarked
package dev.lok.cli.workflow;

import org.jspecify.annotations.NullMarked;
