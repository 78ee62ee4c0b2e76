"""The differential campaign: every kernel, at every instruction set, against the plainest one."""
