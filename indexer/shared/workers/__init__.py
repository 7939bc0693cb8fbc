"""Child processes: `process` starts, talks to and ends one, and `worker` calls an object in one."""
