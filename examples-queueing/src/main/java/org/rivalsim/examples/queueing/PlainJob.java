package org.rivalsim.examples.queueing;

record PlainJob(JobClass jobClass, double born) implements Job {}
