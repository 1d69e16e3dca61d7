/// Records a run in the journal, and finds recorded work again on a resume.
@NullMarked
package dev.lok.engine.resume;

import org.jspecify.annotations.NullMarked;
