package org.rivalsim.examples.timeparallel;

import java.math.BigDecimal;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a large whole number as people type one: 100000000, 100_000_000 or 1e8. */
final class Count implements ITypeConverter<Long> {
  @Override
  public Long convert(String text) {
    try {
      return new BigDecimal(text.strip().replace("_", "")).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw new TypeConversionException(
          "'" + text + "' is not a whole number up to 1e12, such as 5000 or 1e8");
    }
  }
}
