/// What can be done with skills and locked workflows: add, install, verify, update and the rest.
@NullMarked
package dev.lok.skill;

import org.jspecify.annotations.NullMarked;
