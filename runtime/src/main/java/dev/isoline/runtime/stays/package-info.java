/** Who is in which bed: the rules that decide it, and the view that the services keep of it. */
@NullMarked
package dev.isoline.runtime.stays;

import org.jspecify.annotations.NullMarked;
