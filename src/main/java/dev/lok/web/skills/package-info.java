/// Which agent has which skill, what a skill holds, and the search of hubs.
@NullMarked
package dev.lok.web.skills;

import org.jspecify.annotations.NullMarked;
