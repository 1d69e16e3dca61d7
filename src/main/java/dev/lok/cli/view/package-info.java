/// Shows the progress of runs and downloads.
@NullMarked
package dev.lok.cli.view;

import org.jspecify.annotations.NullMarked;
