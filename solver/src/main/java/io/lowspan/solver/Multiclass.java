package io.lowspan.solver;

/** How three or more classes are fitted. Two classes always have one output. */
public enum Multiclass {
  /** One coupled problem with an output for each class; for the logistic loss only. */
  SOFTMAX,
  /** An independent problem for each class against the rest, all in the same reads of the data. */
  ONE_VS_ALL
}
