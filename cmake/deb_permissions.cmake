# CPack runs this on the staged files. Their folders have the packager's umask, which could hide them from other users.
execute_process(COMMAND chmod -R u=rwX,go=rX ${CPACK_TEMPORARY_DIRECTORY} COMMAND_ERROR_IS_FATAL ANY)
