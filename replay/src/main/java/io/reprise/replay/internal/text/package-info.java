/** The debugger's findings for a person, each made from the JSON that a script would get. */
@org.jspecify.annotations.NullMarked
package io.reprise.replay.internal.text;
