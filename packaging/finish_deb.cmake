# CPack runs this on the files that it is about to pack.
set(root "${CPACK_TEMPORARY_DIRECTORY}")
file(GLOB_RECURSE pages "${root}/teasel.1")
execute_process(COMMAND gzip -9 --no-name ${pages} COMMAND_ERROR_IS_FATAL ANY)
# Folders would otherwise have whatever the builder's umask allows.
execute_process(COMMAND chmod -R u=rwX,go=rX "${root}" COMMAND_ERROR_IS_FATAL ANY)
