// Package tool is input for golint.
package tool

func Greet(user_name string) string {
	return user_name
}
