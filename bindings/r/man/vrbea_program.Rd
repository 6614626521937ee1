\name{vrbea_program}
\alias{vrbea_program}
\title{Find the Program}
\description{
  Finds the \command{vrbea} program that does the package's work, and checks that it is 0.2.0 or later.
  If there is none, the error says how to get it.
}
\usage{vrbea_program()}
\section{Environment variables}{
  \describe{
    \item{\env{VRBEA}}{The program. By default it is sought on the \env{PATH}.}
    \item{\env{VRBEA_MPIRUN}}{What starts the ranks, given \samp{-n}. By default, \command{mpirun}.}
    \item{\env{VRBEA_TMPDIR}}{Where the network is written for the program. Ranks on other machines
      must see it.}
  }
}
\value{The program's path.}
\examples{try(vrbea_program())}
