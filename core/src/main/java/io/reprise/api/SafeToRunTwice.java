package io.reprise.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Asks for a follower for a strategy that writes files, opens connections or starts programs. A live run's follower runs
 * a second copy of the strategy in a process of its own, so whatever the strategy does outside is then done twice.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface SafeToRunTwice {}
