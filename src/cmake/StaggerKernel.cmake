# stagger_add_kernel(<target> (PROGRAM <file> | OP <operator>) ORDER <n> DIM <d>
#                    [TYPE float|double] [PREFIX <name>] [FORTRAN] [OPTIONS <option>...])
#
# Emits a kernel, again whenever the program changes, and compiles it. An existing target is linked
# to it; any other name becomes a static library.

cmake_policy(PUSH)
cmake_policy(VERSION 3.16)

if(CMAKE_CROSSCOMPILING)
    set(_stagger_arch "")
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|i.86|AMD64")
    set(_stagger_arch -march=native)
else()
    set(_stagger_arch -mcpu=native)
endif()
set(STAGGER_ARCH "${_stagger_arch}" CACHE STRING "The processors that Stagger's kernels are for")
unset(_stagger_arch)

# The macros below are steps of stagger_add_kernel(), and share its variables.
macro(_stagger_check_arguments)
    if(DEFINED KERNEL_UNPARSED_ARGUMENTS)
        message(FATAL_ERROR "stagger_add_kernel: unknown arguments: ${KERNEL_UNPARSED_ARGUMENTS}")
    elseif(DEFINED KERNEL_KEYWORDS_MISSING_VALUES)
        message(FATAL_ERROR "stagger_add_kernel: no value for ${KERNEL_KEYWORDS_MISSING_VALUES}")
    elseif(DEFINED KERNEL_PROGRAM AND DEFINED KERNEL_OP)
        message(FATAL_ERROR "stagger_add_kernel: give PROGRAM or OP, not both")
    elseif(NOT DEFINED KERNEL_PROGRAM AND NOT DEFINED KERNEL_OP)
        message(FATAL_ERROR "stagger_add_kernel: PROGRAM or OP is needed")
    elseif(KERNEL_FORTRAN AND NOT CMAKE_Fortran_COMPILER_LOADED)
        message(FATAL_ERROR "stagger_add_kernel: FORTRAN needs Fortran among the project's languages")
    endif()
endmacro()

macro(_stagger_emit)
    set(sources "${folder}/${KERNEL_PREFIX}.c" "${folder}/${KERNEL_PREFIX}.h")
    set(options ${KERNEL_OPTIONS})
    foreach(keyword PROGRAM OP ORDER DIM TYPE PREFIX)
        if(DEFINED KERNEL_${keyword})
            string(TOLOWER ${keyword} option)
            list(APPEND options "--${option}=${KERNEL_${keyword}}")
        endif()
    endforeach()
    if(KERNEL_FORTRAN)
        list(APPEND options --fortran)
        list(APPEND sources "${folder}/${KERNEL_PREFIX}_mod.f90")
    endif()
    add_custom_command(
        OUTPUT ${sources}
        COMMAND Stagger::generator kernel ${options} --out "${folder}"
        DEPENDS Stagger::generator ${KERNEL_PROGRAM}
        COMMENT "Emitting the kernel ${KERNEL_PREFIX}"
        VERBATIM)
endmacro()

# A kernel is of no use unoptimised, so it gets -O2 in every kind of build.
macro(_stagger_compile)
    add_library(${library} STATIC ${sources})
    separate_arguments(arch UNIX_COMMAND "${STAGGER_ARCH}")
    target_compile_options(${library} PRIVATE "$<$<COMPILE_LANGUAGE:C>:-O2;${arch}>")
    target_include_directories(${library} PUBLIC "$<BUILD_INTERFACE:${folder}>")
    target_link_libraries(${library} PRIVATE m $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_C>)
    set_target_properties(${library} PROPERTIES POSITION_INDEPENDENT_CODE ON
                          Fortran_MODULE_DIRECTORY "${folder}")
endmacro()

function(stagger_add_kernel target)
    cmake_parse_arguments(PARSE_ARGV 1 KERNEL FORTRAN "PROGRAM;OP;ORDER;DIM;TYPE;PREFIX" OPTIONS)
    _stagger_check_arguments()
    set(name "${KERNEL_OP}")
    if(DEFINED KERNEL_PROGRAM)
        get_filename_component(KERNEL_PROGRAM "${KERNEL_PROGRAM}" ABSOLUTE)
        get_filename_component(name "${KERNEL_PROGRAM}" NAME_WE)
    endif()
    if(NOT DEFINED KERNEL_PREFIX)
        string(MAKE_C_IDENTIFIER "${name}" KERNEL_PREFIX)
    endif()
    set(library ${target})
    if(TARGET ${target})
        set(library ${target}_${KERNEL_PREFIX})
        # Unlike target_link_libraries(), this suits either of the signatures that the user may use.
        set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES ${library})
        set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES ${library})
    endif()
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/stagger_kernels/${library}")
    _stagger_emit()
    _stagger_compile()
endfunction()

cmake_policy(POP)
