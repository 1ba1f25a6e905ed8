/** What every trainer of a model shares: its interface, its data and the folders of fold models. */
@NullMarked
package dev.isoline.lab.training;

import org.jspecify.annotations.NullMarked;
