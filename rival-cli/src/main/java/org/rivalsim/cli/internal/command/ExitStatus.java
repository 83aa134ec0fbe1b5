package org.rivalsim.cli.internal.command;

/** The statuses with which the command ends. */
public final class ExitStatus {
  public static final int DONE = 0;
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;

  /** Another process holds a port or a directory. It is EX_TEMPFAIL of sysexits.h. */
  public static final int BUSY = 75;

  private ExitStatus() {}
}
