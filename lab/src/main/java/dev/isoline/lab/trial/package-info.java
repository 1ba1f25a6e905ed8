/** Puts the whole signal chain to the test on real beats: noise, stretched QT and alerts. */
@NullMarked
package dev.isoline.lab.trial;

import org.jspecify.annotations.NullMarked;
