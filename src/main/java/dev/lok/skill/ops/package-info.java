/// The operations on skills, such as adding, installing and updating.
@NullMarked
package dev.lok.skill.ops;

import org.jspecify.annotations.NullMarked;
