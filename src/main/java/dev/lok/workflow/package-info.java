/// Finds workflow files and turns them into checked, immutable [dev.lok.workflow.Workflow]s.
@NullMarked
package dev.lok.workflow;

import org.jspecify.annotations.NullMarked;
